import { expect, profile, requirement } from 'vitest-ims';
import { authenticate, followSubscription } from '../RG/registration.ts';
import { failCall } from './failure.ts';

const restores = requirement({
  id: 'restoration-starts-registration',
  tags: [],
  level: 'must',
  summary: 'A 504 from the P-CSCF that asks for restoration draws an initial registration (TS 24.229 §5.1.2A.1.6).',
});

const restoration = [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<ims-3gpp version="1">',
  '  <alternative-service>',
  '    <type>restoration</type>',
  '    <reason>The S-CSCF has restarted</reason>',
  '    <action>initial-registration</action>',
  '  </alternative-service>',
  '</ims-3gpp>',
  '',
].join('\r\n');

profile(
  {
    id: 'UE-RR-B-28',
    auth: ['aka', 'digest'],
    title: 'The UE registers anew after a 504 that asks for restoration',
    references: ['TS 24.229 §A.2.1.4.1', 'TS 24.229 §5.1.2A.1.6'],
    needs: ['ims', 'dial'],
  },
  async ({ core, ue }) => {
    const { accepted } = await core.preamble.register(ue);
    core.reserve('REGISTER', 'SUBSCRIBE');

    const headers = { 'P-Asserted-Identity': accepted.header('Path'), 'Content-Type': 'application/3gpp-ims+xml' };
    await failCall({ core, ue }, 504, { headers, body: restoration });

    const first = await core.receive('REGISTER', { requirement: restores });
    expect(first).toConformTo('generic_REGISTER');
    await authenticate({ core, ue }, first);

    await followSubscription({ core, ue });
  },
);
