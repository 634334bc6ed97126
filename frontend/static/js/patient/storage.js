// Small JSON values in localStorage. A phone whose storage is full or blocked works without them.

/**
 * The stored value, or null. The caller declares its type.
 * @param {string} key
 */
export function load(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value Null removes the key.
 */
export function save(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // Nothing that is stored here is needed to send an entry.
  }
}

/**
 * Two patients may share a phone, so each has keys of their own.
 * @param {string} name
 * @param {string} [patient] The default is the sign-in whose page this is.
 */
export const patientKey = (name, patient = document.body.dataset.patient) => `${patient} ${name}`;
