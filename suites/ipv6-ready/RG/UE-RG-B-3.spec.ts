import { expect, profile, requirement } from 'vitest-ims';
import { authenticate, SHORT } from './registration.ts';
import { borrowed } from './rules.ts';

const followsNewExpiry = requirement({
  id: 'shortened-registration-refreshed',
  tags: ['TS24229-5.1-278'],
  level: 'must',
  summary: 'When a NOTIFY shortens its registration, the UE refreshes it before the new expiry.',
});

profile(
  {
    id: 'UE-RG-B-3',
    auth: ['aka', 'digest'],
    title: 'The UE authenticates again when the network shortens its registration',
    references: ['TS 24.229 §5.1.1.4', 'TS 24.229 §5.1.1.5A', 'TS 33.203 §6.1.4'],
    needs: ['ims', 'reg-event'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    core.reserve('REGISTER');

    const shortened = core.regEvent.notify({ event: 'shortened', expires: SHORT });
    expect(await core.response(shortened, 200)).toConformTo('generic_200-NOTIFY');

    const refresh = await core.receive('REGISTER', { within: SHORT, requirement: followsNewExpiry });
    expect(refresh).toConformTo('generic_re_REGISTER');

    const { answer } = await authenticate(parties, refresh);
    expect(answer).toConformTo(borrowed('generic_re_REGISTER', 'via-port'));

    await core.response(core.regEvent.notify({ event: 'refreshed' }), 200);
  },
);
