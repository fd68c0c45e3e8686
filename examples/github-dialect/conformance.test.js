import { describe, it } from 'node:test';
import { describeConformance } from 'polyhook/testing';
import { githubProvider } from './module.js';

describeConformance(githubProvider, { describe, it });
