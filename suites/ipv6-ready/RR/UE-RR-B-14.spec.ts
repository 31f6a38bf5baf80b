import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-14',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 480 Temporarily Unavailable',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(480, { trying: false }),
);
