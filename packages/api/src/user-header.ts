/** Names the user that a page acts for, URL-encoded. A socket, which can set no header, has it in its query. */
export const USER_HEADER = 'metes-user';
