#!/usr/bin/env node
// Nothing is imported first, and the syntax is old, so that a Node too old for the program can still read this.
const OLDEST_NODE = 20;

if (parseInt(process.versions.node, 10) >= OLDEST_NODE) {
  // These two must start quickly, so each is also built alone, into far fewer files.
  const subcommand = process.argv[2];
  void import(`./${subcommand === 'run' || subcommand === 'convert' ? subcommand : 'any'}.js`);
} else {
  console.error(
    `gnss2n2k needs Node.js ${OLDEST_NODE} or later and this is ${process.versions.node}, so install a newer one, or the gnss2n2k .deb package, which brings its own.`,
  );
  process.exitCode = 1;
}
