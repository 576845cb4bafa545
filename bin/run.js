#!/usr/bin/env node
// CommonJS, like the bundles, because starting Node's ES module loader would add to every command's time.
require('../dist/launch.cjs').launch(process.argv.slice(2))
