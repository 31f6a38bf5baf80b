/** Block types of pcapng (draft-ietf-opsawg-pcapng §10.1). */
export const blocks = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 } as const;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const blockOptions = { comment: 1, application: 4, timeResolution: 9, timeOffset: 14 } as const;

/** Link types (draft-ietf-opsawg-pcaplinktype). */
export const RAW_IP = 101;
export const EXPORTED_PDU = 252;

/** The tags before a message that Wireshark exports without its lower layers (wsutil/exported_pdu_tlvs.h). */
export const pduTags = {
  dissector: 12,
  source4: 20,
  destination4: 21,
  source6: 22,
  destination6: 23,
  portType: 24,
  sourcePort: 25,
  destinationPort: 26,
} as const;
export const pduPortTypes = { tcp: 2, udp: 3 } as const;

export const protocols = { ipv4: 4, tcp: 6, udp: 17, ipv6: 41, esp: 50, sctp: 132 } as const;
export const tcpFlags = { fin: 1, syn: 2, reset: 4, push: 8, ack: 16 } as const;
