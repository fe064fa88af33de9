// The server gives the page uPlot from its webjar, as ./uplot.js. These are its types.
export { default } from "uplot";
