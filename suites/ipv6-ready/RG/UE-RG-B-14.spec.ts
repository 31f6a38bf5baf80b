import { profile } from 'vitest-ims';
import { startsAfreshAfter } from './failed-refresh.ts';

profile(
  {
    id: 'UE-RG-B-14',
    auth: ['aka', 'digest'],
    title: 'The UE registers from the start when a refresh draws 504',
    references: ['TS 24.229 §5.1.1.4.1', 'TS 24.229 §5.1.1.2', 'TS 24.229 §5.1.1.3'],
    needs: ['ims'],
  },
  startsAfreshAfter(504),
);
