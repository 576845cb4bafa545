import {mkdirSync} from 'node:fs'
import {packagePath} from '../../src/paths.js'
import {bundle} from './bundle.js'
import {prepareForCodeCache, writeFirstCaches} from './code-cache.js'
import {writeManifest} from './manifest.js'
import {writePackageNotices} from './package-notices.js'
import {extractSwiftShader} from './swiftshader.js'

mkdirSync(packagePath('dist'), {recursive: true})
extractSwiftShader()
writePackageNotices(await bundle())
prepareForCodeCache()
writeManifest()
writeFirstCaches()
