import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-13',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 415 Unsupported Media Type',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(415, { headers: { Accept: 'application/3gpp-ims+xml' } }),
);
