// Files in and out. Uploads stream to a route: dcc.Upload would hold them in memory several times.

(() => {
  const PRINT_SCALE = 4;
  const SMALL_BYTES = 2e6; // as in storage/uploads.py
  const UNREACHABLE = "The server did not answer. Check that it is running, then try again.";

  function showBusy(text, fraction) {
    const bar = document.getElementById("sending");
    bar.hidden = !text;
    bar.firstChild.textContent = text ?? "";
    if (fraction === undefined) bar.lastChild.removeAttribute("value");
    else bar.lastChild.value = fraction;
  }

  async function whileBusy(work) {
    bngc.tell(null);
    try {
      await work();
    } catch (error) {
      bngc.tell(error.message);
    } finally {
      showBusy(null);
    }
  }

  function send(file) {
    const most = Number(document.getElementById("sending").dataset.mostBytes);
    if (file.size > most) {
      throw new Error(`${file.name} is larger than the limit of ${most / 1e6} MB. ` +
        "Keep only the rows and columns that you need, and save it again.");
    }
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", "upload");
      request.setRequestHeader("X-File-Name", encodeURIComponent(file.name));
      request.upload.onprogress = (event) => showBusy(`Uploading ${file.name}`, event.loaded / (event.total || 1));
      request.onload = () =>
        request.status === 200 ? resolve(JSON.parse(request.response).id) : reject(new Error(request.response));
      request.onerror = () => reject(new Error(`${file.name} could not be sent. It must be a file, not a folder, and the server must be running.`));
      request.send(file);
    });
  }

  const upload = (files, purpose) => whileBusy(async () => {
    const ids = [];
    for (const file of files) ids.push(await send(file));
    bngc.settle();
    if (ids.length) bngc.set("uploaded", { data: { ids, purpose, address: bngc.address() } });
  });


  // A new input each time, so that choosing a corrected file of the same name still fires.
  let input = null; // held, or the browser may discard it while its dialog is open
  bngc.upload = (purpose) => {
    input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    input.onchange = () => upload([...input.files], purpose);
    input.click();
  };

  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer.types.includes("Files"));
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const files = [...event.dataTransfer.files];
    // The server tells what a file is. The place only settles doubt, and a large file is a matrix.
    const small = files.length === 1 && files[0].size <= SMALL_BYTES;
    const zone = small && event.target.closest?.(".heatmap, .sheet-zone")?.querySelector("[data-upload]");
    const { page, upload: previewed } = bngc.address();
    const purpose = page === "compare" && !previewed ? "compare" : zone ? JSON.parse(zone.dataset.upload) : "matrix";
    if (files.length) upload(files, purpose);
  });

  // The server is told the view, so that a file holds exactly what the screen shows.
  async function post(route, more = {}) {
    bngc.settle();
    const body = new FormData();
    const fields = { ...bngc.address(), ...bngc.onScreen(), ...more };
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    return bngc.post(route, body);
  }

  bngc.post = async (route, body) => {
    const response = await fetch(route, { method: "POST", body }).catch(() => {
      throw new Error(UNREACHABLE);
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  };

  async function draw({ figures, for_png }, name, format) {
    const figure = (format === "png" ? for_png : figures)[name];
    const { width, height } = figure.layout;
    // Browsers refuse a canvas much over 8,000 pixels a side.
    const scale = format === "png" ? Math.min(PRINT_SCALE, 8000 / Math.max(width, height)) : 1;
    const url = await Plotly.toImage(figure, { format, width, height, scale });
    return (await fetch(url)).blob();
  }

  function save(blob, name) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }


  bngc.figure = (file) => whileBusy(async () => {
    const [name, format] = file.split(".");
    const sent = await (await post("figures", { name })).json();
    save(await draw(sent, name, format), `${sent.stem}-${file}`);
  });

  bngc.download = (file) => whileBusy(async () => {
    bngc.closeMenus();
    showBusy(`Preparing ${file}`);
    const images = {};
    if (file === "everything.zip") {
      const sent = await (await post("figures")).json();
      for (const name of Object.keys(sent.figures)) {
        for (const format of ["svg", "png"]) images[`${name}.${format}`] = await draw(sent, name, format);
      }
    }
    const response = await post(`download/${file}`, images);
    save(await response.blob(), decodeURIComponent(response.headers.get("X-File-Name")));
  });

  // Dash says nothing when a callback cannot reach the server, and a job's bar would just stand still.
  const plainFetch = window.fetch;
  let lost = false;
  window.fetch = async (url, options) => {
    if (options?.method !== "POST") return plainFetch(url, options);
    const headers = { ...options.headers, "X-Visit": bngc.visit }; // see address.js
    const response = await plainFetch(url, { ...options, headers }).catch((error) => {
      bngc.tell(UNREACHABLE);
      lost = true;
      throw error;
    });
    if (response.status === 403) bngc.tell(await response.clone().text());
    else if (lost) bngc.tell(null);
    lost = false;
    return response;
  };
})();
