-- A link is withdrawn when its maker loses the right to make it. These were only hidden, and would have come back.
delete from metes.invitations i using metes.users u
where u.id in (i.created_by, i.user_id) and (u.disabled or u.id = i.created_by and not u.admin
  and not exists (select from metes.members where project_id = i.project_id and user_id = u.id and role = 'admin'));

-- A user has one reset link: the newest.
delete from metes.invitations i using metes.invitations newer where newer.user_id = i.user_id and newer.id > i.id;
