import { profile } from 'vitest-ims';
import { goesOnAfter } from './progress.ts';

profile(
  {
    id: 'UE-RR-B-3',
    auth: ['aka', 'digest'],
    title: 'The UE completes a call after 182 Queued',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  goesOnAfter(182),
);
