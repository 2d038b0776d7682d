import { testCases } from '../support/test-cases.js';
import { cases } from './one-dimensional.js';

testCases(cases, 'efk-sine', 'kdv-single-soliton', 'sine-gordon-kink', 'sine-gordon-kink-antikink');
