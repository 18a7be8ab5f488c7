// The script of the edit screen. It puts CodeMirror in the place of the form's textarea.
import { Editor } from './editor/Editor.js';

new Editor().start();
