import { basename } from 'node:path';
import { VERSION } from '../../../support/version.js';
import type { CheckReport } from '../check-log.js';
import { sourceText } from '../devices.js';
import { type Markup, markup } from '../markup.js';
import {
  deviceRows,
  exampleLines,
  overviewLines,
  pairRows,
  streamRows,
  subjectText,
  verdictText,
} from '../wording.js';
import { curvePlot, type CurvePlot } from './curve-plot.js';
import type { Mark, Pen } from './drawing.js';
import { type LogHistory, MAX_SOURCES, MAX_STREAMS } from './history.js';
import { ratesPlot } from './rates-plot.js';
import { STYLE } from './style.js';
import { TimeAxis } from './time-axis.js';
import { trackPlot } from './track-plot.js';

/** One for each source that is plotted. The first six stay apart for the colour-blind too. */
const COLOURS =
  '#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #000000 #6a3d9a #8c6d31 #7a9a01 #00939c #d55e00 #c2188b'.split(
    ' ',
  );
const GREY = '#66707a';
/** With more findings than this, only the first place of each is marked. */
const FEW_FINDINGS = 30;
const LONGEST_STEP_SECONDS = 2.5;

function findingsSection(report: CheckReport): Markup {
  const items = report.findings.map((finding, index) => {
    const { severity, summary, rule } = finding;
    const subject = subjectText(finding, report);
    return markup`<li id="finding-${index + 1}" class="${severity}"><p><b>${index + 1}. ${severity === 'error' ? 'Error' : 'Warning'}:</b> ${summary} <span class="note">[${rule}]</span></p>
${subject !== '' && markup`<p>${subject}</p>`}${exampleLines(finding, report).map((text) => markup`<p class="note">${text}</p>`)}</li>\n`;
  });
  return markup`<h2>Findings</h2>${items.length > 0 ? markup`<ol class="findings">${items}</ol>` : markup`<p>None.</p>`}\n`;
}

function tableSection(title: string, [head = [], ...rows]: string[][]): Markup | false {
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}`)}\n`);
  return (
    rows.length > 0 &&
    markup`<h2>${title}</h2><div class="wide"><table><tr>${head.map((cell) => markup`<th>${cell}`)}${body}</table></div>\n`
  );
}

function marksOf({ findings }: CheckReport, history: LogHistory): Mark[] {
  return findings.flatMap(({ severity, summary, src, examples }, index) =>
    examples.slice(0, findings.length > FEW_FINDINGS ? 1 : undefined).flatMap((place) => {
      const x = history.xOf(place);
      return x === null ? [] : [{ number: index + 1, severity, summary, src, x }];
    }),
  );
}

function plots(report: CheckReport, history: LogHistory): (Markup | false)[] {
  const sources = [...history.sources].sort(([one], [other]) => one - other);
  const penOf = (src: number): Pen => ({
    label: sourceText(src, report.devices),
    colour: COLOURS[sources.findIndex(([address]) => address === src)] ?? GREY,
  });
  const marks = marksOf(report, history);
  const end = Math.max(1, report.durationSeconds ?? history.endX);
  const axis = new TimeAxis(end, history.isTimed ? 's' : report.positionUnit, marks);
  const longestStep = history.isTimed ? LONGEST_STEP_SECONDS : end / 20;
  const headings = sources.flatMap(([src, source]): CurvePlot['curves'] => {
    const pen = penOf(src);
    return [
      [source.trueHeadingDeg, { ...pen, label: `${pen.label}, true` }],
      [source.magneticHeadingDeg, { ...pen, label: `${pen.label}, magnetic`, isDashed: true }],
    ];
  });
  const speeds = sources.map(([src, { speedKn }]) => [speedKn, penOf(src)] as const);
  const load = [history.loadPercent, { label: '', colour: GREY }] as const;
  return [
    history.isPartial &&
      markup`<p class="note">The plots show only the first ${MAX_SOURCES} sources and ${MAX_STREAMS} PGNs that were heard.</p>`,
    trackPlot(history.sources, penOf, marks),
    curvePlot({ title: 'Heading', unit: '°', curves: headings, longestStep }, axis),
    curvePlot({ title: 'Speed over ground', unit: ' kn', curves: speeds, longestStep }, axis),
    ratesPlot(history.streams.values(), penOf, axis),
    curvePlot({ title: 'Bus load', unit: ' %', curves: [load], longestStep: Infinity }, axis),
  ];
}

/** One page that needs no other file and runs no script. It is made to be sent, so it names no directory. */
export function reportPage(whole: CheckReport, history: LogHistory): string {
  const report = { ...whole, log: basename(whole.log) };
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>NMEA 2000 check of ${report.log}</title><style>${STYLE}</style></head>
<body><h1>NMEA 2000 check of ${report.log}</h1>
${[...overviewLines(report), ...report.leftOut].map((text) => markup`<p>${text}</p>`)}
<p class="verdict ${report.passed ? 'passed' : 'failed'}">${verdictText(report)}</p>
${findingsSection(report)}${plots(report, history)}
${tableSection('Devices', deviceRows(report))}${tableSection('Sources compared', pairRows(report))}${tableSection('Navigation PGNs', streamRows(report))}
<footer>Made by gnss2n2k ${VERSION}. The numbers on the plots are those of the findings, and times count from the start of the log.
The limits are those of gnss2n2k, not of the NMEA 2000 standard, and a pass is no certification.</footer></body></html>
`.source;
}
