// Everything that activation does not need. It is built as a file of its own and loaded when first used.
export { checkoutCommand } from './commands/checkoutCommand';
export { cleanUpCommand } from './commands/cleanUpCommand';
export { prepareEmptyBox } from './picker/emptyBox';
export { pressKey } from './picker/pickerKeys';
export { recoverCommand } from './commands/recoverCommand';
export { precompileSearch } from './picker/precompileSearch';
export { restoreCommand } from './commands/restoreCommand';
export { tendBackups, undoCommand } from './commands/undoCommand';
export { offerRescue } from './commands/rescueCommand';
export { readHoverLines } from './repositories/hover';
