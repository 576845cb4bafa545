#!/usr/bin/env node
// CommonJS, like the bundle, because starting Node's ES module loader would add to every command's time.
const {join} = require('node:path')
const {giveDriversAHeadStart, isQuickCommand} = require('../dist/head-start.cjs')

const argv = process.argv.slice(2)
const headStart = giveDriversAHeadStart(argv)

const command = argv.slice(0, argv[0] === 'report' ? 2 : 1).filter((word) => /^[a-z]+$/.test(word))
const isHelp = argv.includes('--help') || argv.includes('-h')
const use = ['vkcli', ...command, ...(isHelp ? ['help'] : [])].join('-')
const file = join(__dirname, '..', 'dist', isQuickCommand(argv) ? 'stages.cjs' : 'main.cjs')
const bundle = require('./code-cache.js').loadBundle(file, use)

bundle.exports.runProcess(argv, headStart, bundle.keep)
