import { profile } from 'vitest-ims';
import { registersUnder } from './esp-algorithms.ts';

profile(
  {
    id: 'UE-RG-B-23',
    auth: ['aka'],
    title: 'The UE protects its signalling with DES-EDE3-CBC and HMAC-MD5-96',
    references: ['TS 24.229 §5.1.1.2.2', 'TS 33.203 §7.1'],
    needs: ['sec-agree', 'esp'],
  },
  registersUnder({ alg: 'hmac-md5-96', ealg: 'des-ede3-cbc' }),
);
