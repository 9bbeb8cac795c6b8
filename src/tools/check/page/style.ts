import { markup } from '../markup.js';

export const STYLE = markup`
:root { color-scheme: only light; --error: #b3261e; --warning: #8a5a00; }
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2126; background: #fff; max-width: 960px; margin: 0 auto; padding: 16px; }
h1 { font-size: 1.5em; margin: 0.4em 0; }
h2 { font-size: 1.15em; margin: 1.6em 0 0.4em; }
h1, p, li { overflow-wrap: anywhere; }
p { margin: 0.3em 0; }
.note, footer { color: #525b63; font-size: 0.9em; }
footer { margin-top: 2em; }
.verdict { font-weight: 600; padding: 8px 12px; margin: 0.8em 0; border-radius: 6px; color: #14532d; background: #e3f4e8; }
.verdict.failed { color: var(--error); background: #fceceb; }
.error { --severity: var(--error); }
.warning { --severity: var(--warning); }
.findings { list-style: none; padding: 0; margin: 0; }
.findings > li { border-left: 4px solid var(--severity); padding: 2px 10px; margin: 10px 0; break-inside: avoid; }
.findings > li:target { background: #fff6d6; }
.findings b { color: var(--severity); }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; white-space: nowrap; padding: 3px 20px 3px 0; border-bottom: 1px solid #dfe3e6; }
.plot { break-inside: avoid; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; list-style: none; padding: 0; margin: 0.3em 0; font-size: 0.9em; }
.legend i { display: inline-block; width: 22px; margin-right: 6px; vertical-align: middle; }
svg { display: block; width: 100%; min-width: 720px; }
svg text { font-size: 12px; fill: #424a52; }
svg .middle { text-anchor: middle; }
svg .end { text-anchor: end; }
svg .source { font-weight: 600; fill: #1c2126; }
.grid { fill: none; stroke: #dfe3e6; }
.bar { fill: none; stroke: #424a52; }
.curve { fill: none; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
.dashed { stroke-dasharray: 5 4; }
.gap { fill: #f2aca7; }
.stem { stroke: var(--severity); stroke-dasharray: 3 3; }
.mark circle { fill: var(--severity); stroke: #fff; }
.mark text { fill: #fff; font-size: 11px; font-weight: 600; text-anchor: middle; }
@media print { svg { min-width: 0; } * { print-color-adjust: exact; } }
`;
