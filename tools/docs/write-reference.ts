import {writeFileSync} from 'node:fs'
import {functionTables} from './functions.js'
import {commandReference, REFERENCE_PATH} from './reference.js'

for (const [path, text] of functionTables()) writeFileSync(path, text)
writeFileSync(REFERENCE_PATH, await commandReference())
