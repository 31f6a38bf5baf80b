import { containerUe } from 'vitest-ims/drivers';

const account = [
  '<{subscriber.publicId};transport={core.transport}>',
  'auth_user={subscriber.privateId}',
  'auth_pass="{subscriber.password}"',
  'outbound="sip:{core.hostPort};transport={core.transport}"',
  'regint=3600',
].join(';');

export default containerUe({
  image: 'localhost/baresip-ue',
  declaration: { standard: 'sip', auth: ['digest'], transports: ['udp', 'tcp'] },
  env: { UE_ADDRESS: '{ue.address}', UE_HOST: '{ue.host}', CONTROL_PORT: '{freePort}' },
  ready: /baresip is ready/,
  actions: {
    register: ['ue', 'uanew', account],
    dial: ['ue', 'dial', '{uri}'],
    answer: ['ue', 'accept'],
    reject: ['ue', 'hangup'],
    hangUp: ['ue', 'hangup'],
    sendOptions: ['ue', 'options', '{uri}'],
  },
});
