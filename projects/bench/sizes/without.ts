import { start } from './app';

start(null);
