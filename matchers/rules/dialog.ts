import { sameList, sameRoute, sameToken } from '../sip/compare.ts';
import type { Address } from '../sip/fields.ts';
import { sameUri, type Uri } from '../sip/uri.ts';
import { acknowledges, type Dialog } from './evidence/dialog.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { rule } from './rule.ts';
import { contrast, unchecked } from './verdict.ts';

function ofAnotherFork({ otherForks }: Evidence, what: string, has: (fork: Dialog) => boolean): string | undefined {
  return otherForks?.some(has)
    ? `This is the ${what} of another fork of the call, not of the one that is due.`
    : undefined;
}

function routesStrictly({ routeSet }: Dialog): boolean {
  return routeSet[0]?.uri.params.has('lr') === false;
}

/** RFC 3261 §12.2.1.1: a strict router takes the Request-URI, and the target goes last in Route. */
function requestUriIn(dialog: Dialog): Uri | undefined {
  return (routesStrictly(dialog) ? dialog.routeSet[0] : dialog.remoteTarget)?.uri;
}

function followsRouteSet(routes: readonly Address[], dialog: Dialog): boolean {
  if (!routesStrictly(dialog)) return sameList(dialog.routeSet, routes, sameRoute);
  const last = routes.at(-1)?.uri ?? '';
  return (
    sameList(dialog.routeSet.slice(1), routes.slice(0, -1), sameRoute) &&
    sameUri(last, dialog.remoteTarget?.uri ?? last)
  );
}

/** The form that the example of UE-RG-B-8 has, and that a UE built to it may send. */
function appendsServiceRoute({ message, dialog, registration }: Evidence): boolean {
  if (message.method !== 'SUBSCRIBE' || !dialog || !registration?.serviceRoute.length) return false;
  return sameList([...dialog.routeSet, ...registration.serviceRoute], message.routes, sameRoute);
}

const dialogCallId = rule({
  id: 'dialog-call-id',
  tags: ['RFC3261-8.1-10', 'RFC3261-12.2-6'],
  level: 'must',
  summary: 'A request in a dialog has the Call-ID of that dialog.',
  needs: ['dialog'],
  judge: ({ message, dialog: { origin } }) =>
    origin.callId === message.callId || contrast(origin.callId, message.callId),
});

const dialogToUri = rule({
  id: 'dialog-to-uri',
  tags: ['RFC3261-12.2-1'],
  level: 'must',
  summary: 'To has the remote URI of the dialog.',
  needs: ['dialog'],
  judge: ({ message: { to }, dialog: { remote } }) =>
    !remote || sameUri(remote.uri, to?.uri ?? '') || contrast(remote.uri, to?.uri),
});

const dialogToTag = rule({
  id: 'dialog-to-tag',
  tags: ['RFC3261-12.2-2'],
  level: 'must',
  summary: 'To has the remote tag of the dialog.',
  judge: (evidence) => {
    const tag = evidence.message.to?.tag;
    if (!evidence.dialog) {
      return tag ? unchecked(absences.dialog) : contrast('a tag', undefined, 'The request is outside any dialog.');
    }
    const due = evidence.dialog.remote?.tag;
    return (
      sameToken(due, tag) ||
      contrast(
        due,
        tag,
        ofAnotherFork(evidence, 'tag', (fork) => sameToken(fork.remote?.tag, tag)),
      )
    );
  },
});

const dialogFromUri = rule({
  id: 'dialog-from-uri',
  tags: ['RFC3261-12.2-3'],
  level: 'must',
  summary: 'From has the local URI of the dialog.',
  needs: ['dialog'],
  judge: ({ message: { from }, dialog: { local } }) =>
    !local || sameUri(local.uri, from?.uri ?? '') || contrast(local.uri, from?.uri),
});

const dialogFromTag = rule({
  id: 'dialog-from-tag',
  tags: ['RFC3261-12.2-4'],
  level: 'must',
  summary: 'From has the local tag of the dialog.',
  needs: ['dialog'],
  judge: ({ message: { from }, dialog: { local } }) =>
    sameToken(local?.tag, from?.tag) || contrast(local?.tag, from?.tag),
});

const dialogRequestUri = rule({
  id: 'dialog-request-uri',
  tags: ['RFC3261-12.2-14'],
  level: 'must',
  summary: 'The Request-URI is the remote target of the dialog: the Contact that the other side last gave.',
  needs: ['dialog'],
  judge: (evidence) => {
    const uri = evidence.message.uri ?? '';
    const due = requestUriIn(evidence.dialog);
    if (!due) return unchecked('The other side gave no Contact.');
    if (sameUri(due, uri)) return true;
    return contrast(
      due,
      uri,
      ofAnotherFork(evidence, 'Contact', (fork) => sameUri(fork.remoteTarget?.uri ?? '', uri)),
    );
  },
});

const dialogRouteSet = rule({
  id: 'dialog-route-set',
  tags: ['RFC3261-12.2-15'],
  level: 'must',
  summary: 'Route holds the route set of the dialog, in order and with every parameter.',
  when: ({ dialog }) => dialog?.routeSet.length !== 0,
  needs: ['dialog'],
  judge: (evidence) => {
    const { message, dialog } = evidence;
    if (followsRouteSet(message.routes, dialog) || appendsServiceRoute(evidence)) return true;
    const due = routesStrictly(dialog) ? [...dialog.routeSet.slice(1), dialog.remoteTarget] : dialog.routeSet;
    return contrast(due, message.routes);
  },
});

export const dialogRules = [
  dialogCallId,
  dialogToUri,
  dialogToTag,
  dialogFromUri,
  dialogFromTag,
  dialogRequestUri,
  dialogRouteSet,
];

export const dialogRouteSetAlone = rule({
  id: 'dialog-route-set-alone',
  tags: ['RFC3261-12.2.1.1'],
  level: 'should',
  summary: 'A refresh follows the route set alone, without the Service-Route after it.',
  needs: ['dialog'],
  judge: (evidence) => !appendsServiceRoute(evidence) || contrast(evidence.dialog.routeSet, evidence.message.routes),
});

/** Many stacks count across all the forks of a call. The far end sees only a gap, which RFC 3261 §12.2.2 allows. */
function countsAcrossForks({ message, dialog, otherForks = [] }: Evidence): boolean {
  const highest = Math.max(...otherForks.map((fork) => fork.localSequence ?? 0));
  return highest > (dialog?.localSequence ?? highest) && message.cseq?.number === highest + 1;
}

export const sequenceRules = [
  rule({
    id: 'dialog-cseq-increments',
    tags: ['RFC3261-12.2-7', 'RFC3261-12.2-8', 'RFC3261-12.2-9'],
    level: 'must',
    summary: 'The CSeq number is one more than that of the last request that the UE sent in the dialog.',
    needs: ['dialog'],
    judge: (evidence) => {
      const [last, number] = [evidence.dialog.localSequence, evidence.message.cseq?.number];
      return last === undefined || number === last + 1 || countsAcrossForks(evidence) || contrast(last + 1, number);
    },
  }),
  rule({
    id: 'dialog-cseq-per-fork',
    tags: ['RFC3261-12.2.1.1'],
    level: 'should',
    summary: 'Each fork of a call counts its own CSeq numbers.',
    when: ({ otherForks }) => !!otherForks?.length,
    needs: ['dialog'],
    judge: (evidence) =>
      !countsAcrossForks(evidence) || contrast((evidence.dialog.localSequence ?? 0) + 1, evidence.message.cseq?.number),
  }),
];

export const prackRack = rule({
  id: 'prack-rack-matches-response',
  tags: ['RFC3262-7.2'],
  level: 'must',
  summary: 'RAck holds the RSeq and the CSeq of a reliable provisional response that awaits a PRACK in that dialog.',
  judge: ({ message, dialog }) => {
    const rack = message.header('rack');
    if (!dialog) return rack ? unchecked(absences.dialog) : contrast('RAck', undefined);
    if (dialog.unacknowledged.some((response) => acknowledges(message, response))) return true;
    const due = dialog.unacknowledged.at(-1);
    if (!due) return contrast(undefined, rack, 'No response awaits a PRACK.');
    return contrast(`${due.header('rseq')} ${due.header('cseq')}`, rack);
  },
});
