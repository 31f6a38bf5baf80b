import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { readKeepAlive } from '../../fixtures/core/keep-alive.ts';
import { admit } from '../../fixtures/net/esp/admission.ts';
import { SaTable } from '../../fixtures/net/esp/sa-table.ts';
import { writeDatagram } from '../../fixtures/net/esp/segments.ts';
import { addressOption, associationOption } from '../../fixtures/net/services/dhcp/associations.ts';
import { optionOf, readDhcp, writeDhcp } from '../../fixtures/net/services/dhcp/codec.ts';
import { DhcpServer } from '../../fixtures/net/services/dhcp/server.ts';
import { sealEsp } from '../../matchers/auth/esp.ts';
import { encryptionAlgorithms, integrityAlgorithms } from '../../matchers/auth/sec-agree.ts';
import { tcp } from '../matchers/capture/packets.ts';
import { mutateBytes, mutateList } from './mutate.ts';

const ue = { address: '192.0.2.7', port: 5001 };
const core = { address: '192.0.2.1', port: 6002 };
const ICV_BYTES = 12;

function withTrueIcv(packet, { alg, integrityKey }) {
  const covered = packet.subarray(0, -ICV_BYTES);
  const icv = createHmac(alg.includes('md5') ? 'md5' : 'sha1', integrityKey)
    .update(covered)
    .digest();
  return Buffer.concat([covered, icv.subarray(0, ICV_BYTES)]);
}

/** A change inside the seal, or one outside with the ICV put right, gets past the integrity check. */
const esp = {
  make(dice) {
    const algorithms = { alg: dice.pick(integrityAlgorithms), ealg: dice.pick(encryptionAlgorithms) };
    const table = new SaTable(core.address);
    const [{ inbound }] = table.add({
      local: { ...algorithms, spiC: 300, spiS: 301, portC: 6001, portS: core.port },
      remote: { ...algorithms, spiC: 400, spiS: 401, portC: ue.port, portS: 5002 },
      remoteAddress: ue.address,
      ik: dice.bytes(16),
      ck: dice.bytes(16),
    });
    const data = dice.bytes(dice.below(80));
    const { protocol, payload } = dice.pick([writeDatagram(data, ue, core), { protocol: 6, payload: tcp(1, data) }]);
    const sealed = (inner) =>
      Buffer.from(sealEsp(inbound, dice.pick([0, 1, 2 ** 32 - 1]), { protocol, payload: inner }));
    const changed = mutateBytes(sealed(payload), dice, 200);
    return {
      table,
      bytes: dice.pick([changed, withTrueIcv(changed, inbound), sealed(mutateBytes(payload, dice, 20))]),
    };
  },
  run({ table, bytes }) {
    admit(table, bytes, ue.address);
    assert.equal(admit(table, bytes, ue.address)?.pair, undefined, 'A replay was let in');
  },
};

const newServer = () => new DhcpServer('under.test.com');
const information = newServer().answer({ type: 'INFORMATION-REQUEST', transactionId: 1, options: [] }, 'ue');
const serverId = { code: 2, data: optionOf(information, 2) };
const clientId = { code: 1, data: Buffer.from('00030001020000001000', 'hex') };
const dhcpTypes = ['SOLICIT', 'REQUEST', 'CONFIRM', 'RENEW', 'REBIND', 'RELEASE', 'DECLINE', 'INFORMATION-REQUEST'];
const LARGEST_DHCP_ANSWER = 1280 - 48;

const dhcp = {
  make(dice) {
    const association = () =>
      associationOption({ code: dice.pick([3, 3, 4, 25]), id: 7 }, [addressOption('3ffe:501:ffff:1000::1000', 0)]);
    const sound = [clientId, ...dice.pick([[], [serverId]]), ...Array.from({ length: dice.below(10) }, association)];
    const options = mutateList(sound, dice, ({ code, data }) => ({ code, data: mutateBytes(data, dice) }));
    const bytes = writeDhcp({ type: dice.pick(dhcpTypes), transactionId: 1, options });
    return { bytes: dice.oneIn(3) ? mutateBytes(bytes, dice) : bytes };
  },
  run({ bytes }) {
    const message = readDhcp(bytes);
    const answer = message && newServer().answer(message, 'ue');
    if (typeof answer !== 'object') return;
    const written = writeDhcp(answer);
    assert.ok(written.length <= LARGEST_DHCP_ANSWER);
    assert.equal(readDhcp(written).transactionId, message.transactionId);
  },
};

const stunSamples = ['000100002112a442', '001100002112a442', '0001000000000001', '000100082112a442'].map((start) =>
  Buffer.concat([Buffer.from(start, 'hex')], 20 + Number.parseInt(start.slice(4, 8), 16)),
);

const stun = {
  make: (dice) => ({
    bytes: mutateBytes(dice.pick(stunSamples), dice),
    source: { address: dice.pick(['192.0.2.7', '::1', '::ffff:192.0.2.7', 'fe80::1%lo']), port: dice.below(65_536) },
  }),
  run({ bytes, source }) {
    const reply = readKeepAlive({ bytes, source, transport: 'udp' })?.reply;
    if (reply) assert.deepEqual(Buffer.from(reply.bytes).subarray(4, 20), bytes.subarray(4, 20));
  },
};

export const packetTargets = { ESP: esp, DHCPv6: dhcp, STUN: stun };
