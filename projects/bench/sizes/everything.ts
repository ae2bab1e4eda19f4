import * as everything from 'ngx-joi';
import { start } from './app';

start(everything);
