import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-20',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 501 Not Implemented',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(501),
);
