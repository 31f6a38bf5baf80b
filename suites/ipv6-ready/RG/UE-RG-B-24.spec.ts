import { profile } from 'vitest-ims';
import { registersUnder } from './esp-algorithms.ts';

profile(
  {
    id: 'UE-RG-B-24',
    auth: ['aka'],
    title: 'The UE protects its signalling with AES-CBC and HMAC-SHA-1-96',
    references: ['TS 24.229 §5.1.1.2.2', 'TS 33.203 §7.1'],
    needs: ['sec-agree', 'esp'],
  },
  registersUnder({ alg: 'hmac-sha-1-96', ealg: 'aes-cbc' }),
);
