// Drag and drop: files wait in a list, then go one recording at a time, each with its progress.

const form = document.getElementById("upload");
const [picker, zone, list] = ["[type=file]", ".drop", ".uploads"].map((s) => form.querySelector(s));
let waiting = [];
let sending = 0;
let queue = Promise.resolve();

function add(files) {
  for (const file of files) {
    const row = document.getElementById("upload-row").content.firstElementChild.cloneNode(true);
    row.querySelector(".name").textContent = file.name;
    row.querySelector("button").addEventListener("click", () => {
      waiting = waiting.filter((item) => item.row !== row);
      row.remove();
      picker.focus();
    });
    say(row, "Ready to upload.");
    list.append(row);
    waiting.push({ file, row });
  }
}

function say(row, text, wrong = false) {
  const note = row.querySelector(".note");
  note.textContent = text;
  note.classList.toggle("wrong", wrong);
}

function post(body, onProgress) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest(); // fetch cannot report an upload's progress
    request.open("POST", form.action);
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = () => resolve(request.response);
    request.send(body);
  });
}

async function send(items, fields) {
  const body = new FormData();
  for (const [name, value] of fields) body.append(name, value);
  for (const { file } of items) body.append("file", file);
  const bars = items.map(({ row }) => row.querySelector("progress"));
  const bytes = items.reduce((sum, { file }) => sum + file.size, 0);
  const answer = bytes > Number(form.dataset.mostBytes)
    ? { error: { message: "The upload is larger than the limit of 512 MB." } }
    : await post(body, (share) => bars.forEach((bar) => (bar.value = share)));
  bars.forEach((bar) => (bar.hidden = true));
  for (const item of items) {
    if (answer?.url) {
      say(item.row, answer.is_new ? "Stored." : "This recording was already here.");
    } else if (answer?.error) {
      say(item.row, answer.error.message, true);
    } else {
      say(item.row, "Not sent. Check that you are online and signed in, then press Upload again.", true);
      item.row.querySelector("button").hidden = false;
      waiting.push(item);
    }
  }
  if (answer?.url) {
    const result = items.at(-1).row.querySelector(".result");
    htmx.ajax("GET", answer.url, { source: result, target: result });
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!waiting.length) return picker.click();
  const fields = [...new FormData(form)].filter(([name]) => name !== "file");
  for (const { row } of waiting) {
    say(row, "Uploading…");
    row.querySelector("button").hidden = true;
    row.querySelector("progress").hidden = false;
    row.querySelector("progress").ariaLabel = `Upload of ${row.querySelector(".name").textContent}`;
  }
  for (const items of form.elements.together.checked ? [waiting] : waiting.map((item) => [item])) {
    sending += 1;
    queue = queue.then(() => send(items, fields)).finally(() => (sending -= 1));
  }
  waiting = [];
});

picker.addEventListener("change", () => {
  add([...picker.files]);
  picker.value = "";
});

// The whole page takes a drop: one that just missed the box would replace the page with the file.
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
document.addEventListener("dragleave", () => zone.classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  add([...event.dataTransfer.files]);
});

addEventListener("beforeunload", (event) => {
  if (sending) event.preventDefault();
});
