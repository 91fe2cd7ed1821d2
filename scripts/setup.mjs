import { prepareAll } from './prepare.mjs';

prepareAll();
