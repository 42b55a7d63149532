export { countFile, type FileOptions, searchFile } from './search-file.js';
