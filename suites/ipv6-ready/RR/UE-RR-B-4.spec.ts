import { profile } from 'vitest-ims';
import { goesOnAfter } from './progress.ts';

profile(
  {
    id: 'UE-RR-B-4',
    auth: ['aka', 'digest'],
    title: 'The UE completes a call after 183 Session Progress',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.1.3.2'],
    needs: ['dial'],
  },
  goesOnAfter(183),
);
