import { testCases } from '../support/test-cases.js';
import { cases } from './multidimensional.js';

testCases(cases);
