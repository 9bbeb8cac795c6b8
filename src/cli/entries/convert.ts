import { register } from '../commands/convert.js';
import { main } from '../main.js';

void main([register]);
