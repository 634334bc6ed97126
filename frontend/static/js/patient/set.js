// A set's own page, opened while the set may still be waiting for its count.
import { awaitCount, countRest } from "./count.js";

if (document.querySelector(".count[data-pending]")) awaitCount();
else countRest();
