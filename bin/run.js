#!/usr/bin/env node
// CommonJS, like the bundle, because starting Node's ES module loader would add to every command's time.
const {main} = require('../dist/main.cjs')

main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode
})
