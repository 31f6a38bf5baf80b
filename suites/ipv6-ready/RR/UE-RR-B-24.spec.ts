import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

profile(
  {
    id: 'UE-RR-B-24',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 600 Busy Everywhere',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(600),
);
