import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-21',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 502 Bad Gateway',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(502),
);
