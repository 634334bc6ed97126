// Adds a row to the plan editor.
const total = document.querySelector("[name=form-TOTAL_FORMS]");
const blank = document.getElementById("blank-item");

document.querySelector("[data-add]").addEventListener("click", () => {
  blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  blank.previousElementSibling.querySelector("select").focus();
});
