export {cOfStage} from './project.js'
export {exportProject, isOccupied} from './write.js'
