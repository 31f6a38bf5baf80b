import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-6',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 400 Bad Request',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(400, { trying: false }),
);
