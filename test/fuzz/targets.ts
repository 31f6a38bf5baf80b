import { captureTargets } from './capture-targets.ts';
import { liveTargets } from './live-targets.ts';
import { packetTargets } from './packet-targets.ts';
import { sipTargets } from './sip-targets.ts';

export const targets = Object.entries({ ...sipTargets, ...captureTargets, ...packetTargets, ...liveTargets });
