import { answering, editing, mishearing } from '../../harness/tap.ts';

const isAnswer = (message) => message.status === 200 && !!message.sdp;
const rewrite =
  (from, to) =>
  (draft, { bodyText }) =>
    draft.setBody('application/sdp', bodyText.replace(from, to));
const answeringWith = (from, to) => () => editing(isAnswer, rewrite(from, to));

export default {
  'UE-SD-B-1': [
    {
      wrong: 'answers with two codecs',
      tag: 'TS24229-6.1-43',
      text: 'PCMU, G729',
      ue: answeringWith(/AVP 0(.*)$/s, 'AVP 0 18$1a=rtpmap:18 G729/8000\r\n'),
    },
    {
      wrong: 'answers with a codec that was not offered',
      tag: 'TS24229-6.1-43',
      text: 'PCMA',
      ue: answeringWith(/AVP 0(.*)0 PCMU/s, 'AVP 8$18 PCMA'),
    },
    {
      wrong: 'still describes a codec that it left out',
      tag: 'TS24229-6.1-43',
      ue: answeringWith(/$/, 'a=rtpmap:96 EVRC/8000\r\n'),
    },
    { wrong: 'declines the stream', tag: 'TS24229-6.1-43', ue: answeringWith(/m=audio \d+/, 'm=audio 0') },
    {
      wrong: 'answers without Contact',
      rule: /contact/,
      ue: () => editing(isAnswer, (draft) => draft.remove('Contact')),
    },
  ],

  'UE-SD-B-2': [
    {
      wrong: 'rings',
      tag: 'TS24229-6.1-47',
      text: 'received 180',
      ue: () => mishearing('INVITE', rewrite(/(IN IP\d)(.*)IN FOO/s, '$1$2$1')),
    },
    { wrong: 'answers 400', tag: 'TS24229-6.1-47', text: 'received 400', ue: () => answering(488, 400) },
    {
      wrong: 'gives another warning code',
      tag: 'TS24229-6.1-47',
      ue: () => editing(488, (draft) => draft.set('Warning', '305 ue "No such format"')),
    },
    {
      wrong: 'gives no Warning, under strict',
      tag: 'RFC3261-13.3-9',
      options: { strict: true },
      ue: () => editing(488, (draft) => draft.remove('Warning')),
    },
    {
      wrong: 'changes the CSeq in the 488',
      tag: 'RFC3261-8.2-38',
      ue: () => editing(488, (draft) => draft.set('CSeq', '2 INVITE')),
    },
  ],
};
