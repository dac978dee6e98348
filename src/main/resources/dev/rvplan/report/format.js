// How numbers are shown. The page's scripts share one scope, and put names into it only as text.
// A formatter is made once, since making it takes far longer than using it.
const formatter = (options) => new Intl.NumberFormat("en-US", options).format;
const [whole, threeDigits, twoDigits] = [{ maximumFractionDigits: 0 }, { maximumSignificantDigits: 3 }, { maximumSignificantDigits: 2 }].map(formatter);
const number = (value) => (Math.abs(value) >= 100 ? whole : threeDigits)(value);
const short = formatter({ notation: "compact", maximumSignificantDigits: 3 });
const percent = (value) => (value > 0.999 ? ">99.9%" : value < 0.001 ? "<0.1%" : (100 * value).toFixed(1) + "%");
const frequency = (value) => twoDigits(100 * value) + "%";
const tenths = (value) => (value >= 100 ? number(value) : value < 0.05 && value > 0 ? "<0.1" : value.toFixed(1));
const byId = (id) => document.getElementById(id);
