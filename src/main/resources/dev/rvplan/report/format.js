// How numbers are shown. The page's scripts share one scope, and put names into it only as text.
const number = (value) =>
  value.toLocaleString("en-US", Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
const short = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const percent = (value) => (value > 0.999 ? ">99.9%" : value < 0.001 ? "<0.1%" : (100 * value).toFixed(1) + "%");
const frequency = (value) => (100 * value).toLocaleString("en-US", { maximumSignificantDigits: 2 }) + "%";
const tenths = (value) => (value >= 100 ? number(value) : value < 0.05 && value > 0 ? "<0.1" : value.toFixed(1));
const byId = (id) => document.getElementById(id);
