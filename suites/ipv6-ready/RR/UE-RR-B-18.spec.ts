import { profile } from 'vitest-ims';
import { acknowledges } from './failure.ts';

const alternatives = ['a0', 'b1', 'c2'].map((suffix) => `<sip:UEa2_public_1_${suffix}@node.under.test.com>`);

profile(
  {
    id: 'UE-RR-B-18',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 485 Ambiguous',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  acknowledges(485, { headers: { Contact: alternatives } }),
);
