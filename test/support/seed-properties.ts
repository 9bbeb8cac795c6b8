import fc from 'fast-check';

// `npm run fuzz` sets both variables to run the same properties for longer on new inputs.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 2000),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
});
