import {ensureReady} from './ensure-ready.js'

ensureReady()
