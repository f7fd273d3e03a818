export async function findChromium() {
  return process.env.CHROMIUM ?? '/usr/bin/chromium';
}
