// Waits for a set's count, and says it aloud.
const count = document.querySelector(".count");

if ("pending" in count.dataset) {
  setInterval(async () => {
    const answer = await fetch("?waiting").then((response) => response.json()).catch(() => null);
    if (answer && !answer.is_pending) location.reload();
  }, 700);
} else if (window.speechSynthesis && !document.referrer.includes("/progress/")) {
  const text = [count, ...document.querySelectorAll("[data-also]")].map((line) => line.textContent).join(". ");
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { lang: document.documentElement.lang }));
}
