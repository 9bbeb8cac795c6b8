import { register } from '../commands/run.js';
import { main } from '../main.js';

void main([register]);
