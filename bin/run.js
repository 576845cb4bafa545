#!/usr/bin/env node
// CommonJS, like the bundle, because starting Node's ES module loader would add to every command's time.
const {join} = require('node:path')
const {loadBundle} = require('./code-cache.js')

const argv = process.argv.slice(2)
const command = /^[a-z]+$/.test(argv[0] ?? '') ? argv[0] : 'tour'
const subcommand = command === 'report' && /^[a-z]+$/.test(argv[1] ?? '') ? `-${argv[1]}` : ''
const use = argv.includes('--help') || argv.includes('-h') ? 'help' : command + subcommand
const bundle = loadBundle(join(__dirname, '..', 'dist', 'main.cjs'), use)

bundle.exports.main(argv).then((exitCode) => {
  process.exitCode = exitCode
  if (exitCode === 0) bundle.keep()
})
