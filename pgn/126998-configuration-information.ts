import { definePgn } from './definition.js';
import { variableText } from './fields.js';

export const configurationInformationPgn = definePgn({
  pgn: 126998,
  name: 'Configuration information',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'captured',
  fields: [
    variableText('installationDescription1', 70),
    variableText('installationDescription2', 70),
    variableText('manufacturerInformation', 70),
  ],
});
