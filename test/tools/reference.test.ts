import assert from 'node:assert/strict'
import {readFileSync} from 'node:fs'
import {commandReference, REFERENCE_PATH} from '../../tools/docs/reference.js'

describe('the command reference', () => {
  it('is current; if not, run: npm run reference', async () => {
    assert.equal(readFileSync(REFERENCE_PATH, 'utf8'), await commandReference())
  })
})
