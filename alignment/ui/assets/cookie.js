// Keeps the reviewer's pass in the browser. Streamlit can read cookies but cannot set them.

const YEAR = 365 * 24 * 3600;

export default function ({ data: { name, value, ended } }) {
  // Another tab may have signed in since, and its pass must stay.
  if (!value && !(ended && document.cookie.includes(`${name}=${ended}`))) return;
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${name}=${value}; Max-Age=${value ? YEAR : 0}; Path=/; SameSite=Lax${secure}`;
}
