/** Starts the path of a file on the team server, as in `team:billing/src/tax.ts`. */
export const TEAM_PREFIX = 'team:';

export const isOnTeamServer = (path: string) => path.startsWith(TEAM_PREFIX);
