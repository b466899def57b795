// Everything that activation does not need. It is built as a file of its own and loaded when first used.
export { checkoutCommand } from './checkoutCommand';
export { prepareEmptyBox } from './emptyBox';
export { pressKey } from './pickerKeys';
export { recoverCommand } from './recoverCommand';
export { rehearseTyping } from './rehearsal';
export { restoreCommand } from './restoreCommand';
export { offerToPutBack, undoCommand } from './undoCommand';
