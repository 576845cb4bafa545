import assert from 'node:assert/strict'
import {timeOf} from '../../tools/bench/benchmark.js'
import {compare, summarize} from '../../tools/bench/compare.js'

describe('the benchmarks', () => {
  it('report the median and the quartiles', () => {
    assert.deepEqual(summarize([100, 1, 3, 2, 4]), {median: 3, quartiles: [2, 4]})
    assert.deepEqual(summarize([10, 20]), {median: 15, quartiles: [12.5, 17.5]})
  })

  it('alternate the two sides, and drop the warm-up round', async () => {
    const order: string[] = []
    const side = (label: string) => ({label, measure: () => order.push(label)})
    const {ours, theirs} = await compare({ours: side('a'), theirs: side('b')}, 2)
    assert.equal(order.join(''), 'abbaab')
    assert.deepEqual(
      [ours.quartiles, theirs.quartiles],
      [
        [4.25, 4.75],
        [3.75, 5.25],
      ],
    )
  })

  it('never time a run that failed', () => {
    assert.throws(() => timeOf(process.execPath, ['-e', 'process.exit(1)']).measure(), /failed/)
  })
})
