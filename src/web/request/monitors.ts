/** Whether a path is one that monitors and load balancers ask of each server. */
export function isForMonitors(path: string): boolean {
  return ['/healthz', '/readyz', '/metrics'].includes(path);
}
