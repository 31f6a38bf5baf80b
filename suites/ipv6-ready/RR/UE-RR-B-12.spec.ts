import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-12',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 414 Request-URI Too Long',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(414, { trying: false }),
);
