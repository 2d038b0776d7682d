import { testCases } from '../support/test-cases.js';
import { cases } from './flows.js';

testCases(cases, 'heated-cavity');
