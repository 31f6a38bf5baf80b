import { sipMessage } from './message.ts';

export const builtInGenerics = { generic_sip_message: sipMessage };
