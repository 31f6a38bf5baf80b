import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-19',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 488 Not Acceptable Here',
    references: ['TS 24.229 §A.2.1.4.1', 'TS 24.229 §6.1.2'],
    needs: ['dial'],
  },
  acknowledges(488, { headers: { Warning: '301 nodea2 "Incompatible network address formats"' } }),
);
