import { contrast, expect, profile, rule } from 'vitest-ims';
import { endFromUe, receiveCall } from '../steps/calls.ts';
import { changedOffer } from './offer.ts';

const threeCodecs = changedOffer(
  (offer) => `${offer.replace('RTP/AVP 0', 'RTP/AVP 0 18 96')}a=rtpmap:18 G729/8000\r\na=rtpmap:96 EVRC/8000\r\n`,
);

const carriesNoSpeech = /^(telephone-event|cn)$/i;

const answerHasOneCodec = rule({
  id: 'answer-has-one-codec',
  tags: ['TS24229-6.1-43'],
  level: 'must',
  summary: 'The answer names exactly one of the codecs that were offered for a stream, and no other.',
  needs: ['request'],
  judge: ({ message, request }) => {
    const offered = request.sdp?.media[0]?.codecs.map(({ name }) => name.toUpperCase()) ?? [];
    const expected = `one of ${offered.join(', ')}`;
    const stream = message.sdp?.media[0];
    if (!stream?.port) return contrast(expected, 'no accepted stream');
    const chosen = stream.codecs
      .filter(({ name }) => !carriesNoSpeech.test(name))
      .map(({ name }) => name.toUpperCase());
    if (chosen.length !== 1 || !chosen.every((name) => offered.includes(name))) return contrast(expected, chosen);
    const stray = stream.attributes('rtpmap').find((value) => !stream.formats.includes(value.split(' ')[0] ?? ''));
    return stray === undefined || contrast('no rtpmap of another codec', stray);
  },
});

profile(
  {
    id: 'UE-SD-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE picks one codec from an offer of three',
    references: ['TS 24.229 §6.1.3'],
    needs: ['ims', 'answer', 'hangUp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { answer } = await receiveCall({ core, ue }, threeCodecs);
    expect(answer).toConformTo('generic_200-INVITE');
    expect(answer).toConformTo(answerHasOneCodec);

    await endFromUe({ core, ue });
  },
);
