import { expect, test } from 'vitest';
import { referenceUe } from '../../fixtures/ue/reference/index.ts';
import { Draft } from '../../matchers/sip/draft.ts';
import { runSuite } from '../harness/suites.ts';
import { answering, tapped } from '../harness/tap.ts';

/** A UE that rings, and holds its 420 back until `when` lets it go. */
const ringingFirst = (when) =>
  tapped(({ clock }) => {
    let refuse;
    return {
      outgoing(message, send) {
        if (message.status !== 420) return send(message);
        if (refuse) return;
        refuse = () => send(message);
        send(Object.assign(Draft.from(message), { startLine: 'SIP/2.0 180 Ringing' }));
        if (when === 'unasked') clock.after(0.1, refuse);
      },
      actions: () => ({ answer: when === 'answered' ? () => refuse() : undefined }),
    };
  });

test.each([
  ['answered', 'pass'],
  ['unasked', 'pass'],
  ['never, with no action to answer', 'not-applicable'],
])('a UE that rings first and refuses %s: %s', async (when, due) => {
  const { verdict, error } = await runSuite('UE-SR-B-8-DIP', ringingFirst(when));
  expect(verdict, error?.message).toBe(due);
});

test('a busy UE may answer 480', async () => {
  expect((await runSuite('UE-SR-B-9-DIP', answering(486, 480))).verdict).toBe('pass');
});

test('a UE may call again once Retry-After has passed', async () => {
  const punctual = tapped(({ clock }) => {
    let dial;
    return {
      incoming(message, deliver) {
        if (message.status === 413) clock.after(message.integer('Retry-After'), dial);
        deliver(message);
      },
      actions: (ue) => ({
        dial(uri) {
          dial = () => ue.dial(uri);
          dial();
        },
      }),
    };
  });
  const { verdict, error } = await runSuite('UE-RR-B-11-DIP', punctual);
  expect(verdict, error?.message).toBe('pass');
});

test.each(['tcp', 'tls', 'ws'])('UE-RR-B-1 awaits no retransmission over %s', async (transport) => {
  const { verdict, error } = await runSuite('UE-RR-B-1-DIP', referenceUe(), {
    declaration: { transports: [transport] },
  });
  expect(verdict, error?.message).toBe('pass');
});
