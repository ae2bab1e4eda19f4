import { joiValidator } from 'ngx-joi';
import { start } from './app';

start(joiValidator);
