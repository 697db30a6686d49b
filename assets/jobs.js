// Asks how a job is doing, again only once the answer has come: Dash discards the reply to a
// callback that has fired since, so a fixed beat would starve on a slow link.

(() => {
  const PAUSE_MS = 250;
  const PATIENCE_MS = { first: 4000, most: 30000 }; // for an answer that may have been lost
  let timer = null;

  function askAfter(delay, patience) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      bngc.set("job-poll", { data: Date.now() });
      askAfter(patience, Math.min(2 * patience, PATIENCE_MS.most));
    }, delay);
  }

  let launches = 0;
  bngc.launchJob = (job) => (
    { namespace: "dash_core_components", type: "Store", props: { id: { launch: ++launches }, data: job } }
  );

  bngc.pollJob = (chosen, answer) => {
    const answered = answer?.job === chosen?.job;
    if (!chosen?.job || (answered && answer.over)) clearTimeout(timer);
    else askAfter(answered ? PAUSE_MS : PATIENCE_MS.first, PATIENCE_MS.first);
  };
})();
