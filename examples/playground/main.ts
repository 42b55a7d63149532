import { setUpSearch } from './search/form.js';
import { setUpTrace } from './trace/player.js';

setUpSearch();
setUpTrace();
