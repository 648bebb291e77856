// The page of `driver explain`, used as a reader would use it. One browser serves all the files.

import "./columns.js";
import "./machine.js";
